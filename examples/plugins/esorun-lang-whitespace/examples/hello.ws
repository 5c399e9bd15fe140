(Pushes_a_greeting_backwards_and_prints_it_up_to_the_zero)push_0    
push_10   	 	 
push_'!   	    	
push_'e   		  	 	
push_'c   		   		
push_'a   		    	
push_'p   			    
push_'s   			  		
push_32   	     
push_',   	 		  
push_'o   		 				
push_'l   		 		  
push_'l   		 		  
push_'e   		  	 	
push_'H   	  	   
label_next
   
dup 
 jz_done
	 	
printc	
  jump_next
 
 
label_done
  	
end


